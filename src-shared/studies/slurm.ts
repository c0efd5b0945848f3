import type { StudyDocument } from '../contract/study.ts';
import { studyPoints } from './expand.ts';

export interface SlurmOptions {
  shards: number;
  /** The words that start the command line on the cluster. */
  command: string[];
  /** Where the files are written, if that is known. */
  folder?: string;
}

const shellWord = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** A job array's files, by name. No user text reaches the script: the study travels as JSON. */
export function slurmFiles(document: StudyDocument, options: SlurmOptions): Record<string, string> {
  const shards = Math.min(options.shards, studyPoints(document.study).length);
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
# Set GIBBS_LAB if the command lives elsewhere on the cluster.
set -euo pipefail

command=(${options.command.map(shellWord).join(' ')})
if [[ -n "\${GIBBS_LAB:-}" ]]; then command=("$GIBBS_LAB"); fi

# Slurm runs a copy of this script, so look for the folder that holds this study.
for folder in ${folders.join(' ')}; do
  if grep -qs ${document.uid} "$folder/study.json"; then
    cd "$folder"
    exec "\${command[@]}" study shard study.json --index "$SLURM_ARRAY_TASK_ID" --of ${shards} \\
      --threads "\${SLURM_CPUS_PER_TASK:-1}" --db "shard-$SLURM_ARRAY_TASK_ID.db"
  fi
done
echo "study.json was not found: run sbatch in the folder that holds it." >&2
exit 1
`;
  return { 'study.json': `${JSON.stringify(document)}\n`, 'study.sbatch': script };
}
