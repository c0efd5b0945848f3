import type { StudyDocument } from '../contract/study.ts';
import { studyPoints } from './expand.ts';

/** Slurm refuses a larger array, unless the cluster has raised its setting MaxArraySize. */
export const DEFAULT_MAX_ARRAY_SIZE = 1001;

export interface SlurmOptions {
  /** The number of tasks that was asked for. */
  shards: number;
  maxArraySize?: number;
  /** The words that start the command line on the cluster. */
  command: string[];
  /** Where the files are written, if that is known. */
  folder?: string;
}

export interface JobArray {
  /** The number of tasks, which is at most the number of runs and at most the cluster's limit. */
  shards: number;
  /** Whether the cluster's limit reduced that number. */
  limited: boolean;
  /** The text of each file, by name. */
  files: Record<string, string>;
}

const shellWord = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** Writes a study out for Slurm. The study travels as JSON, so none of its text reaches the script. */
export function jobArray(document: StudyDocument, options: SlurmOptions): JobArray {
  const wanted = Math.min(options.shards, studyPoints(document.study).length);
  const shards = Math.min(wanted, options.maxArraySize ?? DEFAULT_MAX_ARRAY_SIZE);
  const folders = [
    '"${SLURM_SUBMIT_DIR:-.}"',
    '"$(dirname "$0")"',
    ...(options.folder ? [shellWord(options.folder)] : []),
  ];
  const script = `#!/bin/bash
#SBATCH --job-name=gibbs-lab
#SBATCH --array=0-${shards - 1}
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Submit:  sbatch [--cpus-per-task=N --time=T ...] study.sbatch
# Merge:   gibbs-lab import shard-*.db
# Set GIBBS_LAB if the command lives elsewhere on the cluster. It may be a path, or several
# words, as in GIBBS_LAB="apptainer exec lab.sif gibbs-lab".
set -euo pipefail

command=(${options.command.map(shellWord).join(' ')})
submitted=$(cd "\${SLURM_SUBMIT_DIR:-.}" 2>/dev/null && pwd || pwd)

# The task runs in the study's folder. A file that is not found from there is looked for in the
# folder where sbatch was called. A bare word, such as node, is left to the PATH.
locate() {
  local word=$1
  if [[ $word == '~/'* ]]; then word=$HOME/\${word:2}; fi
  if [[ $word == *[/.]* && ! -e $word && -e $submitted/$word ]]; then word=$submitted/$word; fi
  printf '%s\\n' "$word"
}

# A path is one word, even if it has spaces. Anything else is split into words by xargs, which
# respects quotes but, unlike the shell, expands nothing and runs nothing.
read_command() {
  local words=$GIBBS_LAB word
  if [[ ! -f $(locate "$words") ]] && ! type -P -- "$words" >/dev/null; then
    words=$(xargs printf '%s\\n' <<<"$words") || {
      echo "GIBBS_LAB could not be split into words: check its quotes." >&2
      exit 1
    }
  fi
  command=()
  while IFS= read -r word; do command+=("$(locate "$word")"); done <<<"$words"
}

# Slurm runs a copy of this script, so look for the folder that holds this study.
for folder in ${folders.join(' ')}; do
  if grep -qs ${document.uid} "$folder/study.json"; then
    cd "$folder"
    if [[ -n "\${GIBBS_LAB:-}" ]]; then read_command; fi
    exec "\${command[@]}" study shard study.json --index "$SLURM_ARRAY_TASK_ID" --of ${shards} \\
      --threads "\${SLURM_CPUS_PER_TASK:-1}" --db "shard-$SLURM_ARRAY_TASK_ID.db"
  fi
done
echo "study.json was not found: run sbatch in the folder that holds it." >&2
exit 1
`;
  const files = { 'study.json': `${JSON.stringify(document)}\n`, 'study.sbatch': script };
  return { shards, limited: shards < wanted, files };
}
