import type { MethodInput } from '../../../src-shared/contract/methods.ts';
import type { Trial } from '../../../src-shared/contract/result.ts';
import { messageOf } from '../../../src-shared/input-error.ts';
import { lab } from '../../host/lab.ts';

type Request = Omit<MethodInput<'models.try'>, 'isRough'>;

/** The accurate curves are asked for once a slider has rested this long. */
const REST_MS = 150;

/**
 * What a model predicts, kept up with its text and its sliders. Only one rough answer is awaited at a time,
 * and the newest request is sent next. Make it while a component starts.
 */
export class Trials {
  value = $state.raw<Trial>();
  problem = $state<string>();
  /** The values that `value` was computed for. */
  shownValues = $state.raw<Request['values']>();
  isAccurate = $state(false);
  private newest: Request | undefined;
  private isBusy = false;
  private rest: number | undefined;

  constructor(request: () => Request | undefined) {
    $effect(() => {
      this.newest = request();
      clearTimeout(this.rest);
      void this.catchUp();
    });
    $effect(() => () => {
      this.newest = undefined;
      clearTimeout(this.rest);
    });
  }

  private async catchUp(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    let asked: Request | undefined;
    while (this.newest && this.newest !== asked) await this.ask((asked = this.newest), true);
    this.isBusy = false;
    const last = this.newest;
    if (last && asked && !this.problem)
      this.rest = window.setTimeout(() => this.ask(last, false), REST_MS);
  }

  private async ask(request: Request, isRough: boolean): Promise<void> {
    try {
      const trial = await lab('models.try', { ...request, isRough });
      // A rough answer is worth showing even if the slider has moved on. An accurate one would then be a step back.
      if (!trial || (!isRough && request !== this.newest)) return;
      [this.value, this.shownValues, this.isAccurate] = [trial, request.values, !isRough];
      this.problem = undefined;
    } catch (error) {
      if (request === this.newest) this.problem = messageOf(error);
    }
  }
}
