import { clamp } from '../../../src-shared/algebra/vector.ts';
import type { Quantity } from '../../../src-shared/contract/physics.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { describeConditions } from '../../../src-shared/runs/blocks.ts';
import { directPurity } from '../../data/statistics/direct-purity.ts';
import { estimateQuantities } from '../../analysis/quantities/estimates.ts';
import { localSites, namesOf, planQuantities } from '../../analysis/quantities/plan.ts';
import { isSmooth } from '../../analysis/quantities/propagation.ts';
import { simulateValues } from '../../model/refinement.ts';
import type { Job } from '../../numerics/workbench.ts';
import { reopen, withErrors } from './reopen.ts';

export const quantities: Job<'quantities'> = async (input, workbench) => {
  const state = await reopen(input, workbench);
  const { gibbs: model, theta } = state;
  const { system, setup } = model;
  for (const asked of [input.sites, input.partner]) if (asked) localSites(model, asked);
  const { engine } = await simulateValues(model, theta, 'prediction');
  const fit = await withErrors(state, engine, input);
  const plan = await planQuantities(fit, input);
  const known = !!setup.thermometry;
  const {
    spectrum = null,
    draws,
    ...found
  } = await estimateQuantities(fit, plan, input.fidelity, known);

  const sites = system && (plan.sites ?? firstSites(system.qubits));
  const most = sites ? sites.length * Math.LN2 : Infinity;
  const renyi2 = within(found.renyi2, most);
  const information = within(found.mutualInformation, Infinity);
  const { sample } = fit;
  const direct =
    sites && sample?.measurements
      ? directPurity(sample.data, sample.measurements, sites, !!sample.readout)
      : null;
  const notes = [
    describeConditions(input.conditions ?? {}) &&
      `This is the state at ${describeConditions(input.conditions ?? {})}.`,
    fit.reason && `There are no errors, because ${fit.reason}.`,
    fit.parameters &&
      !fit.interior &&
      'The fit lies near the edge of the set of states, where errors are rough and the bias that noise gives is not taken off.',
    fit.parameters &&
      fit.interior &&
      !isSmooth(fit) &&
      'The bias that noise gives is not taken off: this engine or estimator cannot resolve it.',
    input.unbounded && 'There is no energy, because some coefficients are unbounded.',
    draws &&
      `Errors that need a density matrix come from ${draws} draws of the coefficients, and are right to about ${Math.ceil(100 / Math.sqrt(2 * draws))}%.`,
  ];
  return {
    sites: sites && namesOf(model, sites),
    entropy: within(found.entropy, most),
    energy: input.unbounded ? null : (found.energy ?? null),
    purity:
      renyi2 &&
      mapped(
        renyi2,
        (own) => Math.exp(-own),
        (own) => Math.exp(-own),
      ),
    renyi2,
    mutualInformation: information && {
      ...information,
      between: plan.sides?.map((side) => namesOf(model, side)) ?? [],
    },
    concurrence: within(found.concurrence, 1),
    fidelity: within(found.fidelity, 1),
    spectrum,
    direct:
      direct && typeof direct !== 'string'
        ? {
            purity: direct,
            renyi2:
              direct.value > 0
                ? mapped(
                    direct,
                    (own) => -Math.log(own),
                    (own) => 1 / own,
                  )
                : null,
          }
        : null,
    omitted: [
      ...plan.omitted,
      ...(typeof direct === 'string' ? [{ name: 'direct purity', reason: direct }] : []),
    ],
    notes: notes.filter((note): note is string => typeof note === 'string' && note !== ''),
  };
};

/** Taking off a bias can carry a value past what a state allows. */
function within(quantity: Quantity | undefined, most: number): Quantity | null {
  return quantity ? { ...quantity, value: clamp(quantity.value, 0, most) } : null;
}

function mapped(
  { value, error, bias }: Quantity,
  to: (value: number) => number,
  slope: (value: number) => number,
): Quantity {
  return {
    value: to(value),
    error: error === null ? null : error * slope(value),
    ...(bias !== undefined && { bias: to(value + bias) - to(value) }),
  };
}
