import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { Argument, type Command } from 'commander';
import { type SampleFacts, sampleSchema } from '../../../../src-shared/contract/curves.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import {
  type TemplateName,
  type TemplateOptions,
  TEMPLATES,
  templateText,
} from '../../../../src-shared/model/templates.ts';
import { ENERGY_UNITS } from '../../../../src-shared/model/units.ts';
import { writeUserFile } from '../../files.ts';
import { choice, commaList, count } from '../arguments.ts';
import { addSampleFlags } from '../read-flags.ts';
import { answer, print } from '../terminal.ts';
import type { Globals } from '../with-lab.ts';

interface TemplateFlags
  extends SampleFacts, Pick<TemplateOptions, 'sites' | 'pointGroup' | 'unit'> {
  spin?: string[];
  ion?: string[];
  out?: string;
}

export function addTemplateCommand(program: Command): void {
  const command = program
    .command('template')
    .description('write a commented model file to start from')
    .addArgument(new Argument('<kind>', 'the kind of model').choices(TEMPLATES))
    .argument('[files...]', 'files of data, which become its blocks')
    .option(
      '--spin <list>',
      'a spin or an ion, such as 3/2 or Co2+; give one for all sites, or one for each',
      commaList(String),
    )
    .option('--ion <list>', 'another name for --spin', commaList(String))
    .option('--sites <n>', 'the number of sites of a ring or a chain', count)
    .option('--point-group <name>', "the point group of a lanthanide's site, such as C3v")
    .addOption(choice('--unit <name>', 'the unit of the energies (default: cm-1)', ENERGY_UNITS))
    .option('-o, --out <file>', 'the file to write (default: standard output)');
  addSampleFlags(command).action(async (kind: TemplateName, paths: string[]) => {
    const { spin, ion, sites, pointGroup, unit, out, json, ...flags } = command.optsWithGlobals<
      TemplateFlags & Globals
    >();
    const files = paths.map((path) =>
      (out && !isAbsolute(path) ? relative(dirname(out), path) : path).replaceAll(sep, '/'),
    );
    const sample = sampleSchema.strip().parse(flags);
    const text = templateText(kind, { spins: spin ?? ion, sites, pointGroup, unit, files, sample });
    if (!out) return answer(json, { text }, () => print(text.trimEnd()));
    if (existsSync(out))
      throw new InputError(
        `${out} already exists, and may hold your changes; remove it, or choose another name`,
      );
    await writeUserFile(out, { content: text, encoding: 'utf8' });
    answer(json, { file: resolve(out), text }, () => print(`Wrote ${out}.`));
  });
}
