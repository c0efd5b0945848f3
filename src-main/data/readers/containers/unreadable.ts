// Kinds of file that are not read. Each is named, so that the user knows what to save instead.

const FROM_R = 'save its table from R with write.csv(x, "x.csv", row.names = FALSE)';
const UNPACK = 'unpack it, and give the files inside';
const AS_CSV = 'save its table as CSV';

/* eslint-disable no-control-regex -- signatures are bytes */
/** Each pattern is tested on the first bytes of a file, taken as Latin-1. */
const SIGNATURES: [signature: RegExp, kind: string, remedy: string][] = [
  [/^RD[XAB][23]\r?\n/, 'an R workspace', FROM_R],
  [/^X\n\0\0\0[\x02\x03]/, 'an R object from saveRDS', FROM_R],
  [
    /^\xd0\xcf\x11\xe0/,
    'an Excel workbook of the old kind, or an encrypted one',
    'save it as .xlsx or CSV',
  ],
  [/^\x80[\x02-\x05]/, 'a Python pickle, which is never opened', 'save the data as JSON or .npz'],
  [/^[^]{257}ustar/, 'a tar archive', 'unpack it, and give the folder'],
  [/^BZh[1-9]1AY&SY/, 'compressed with bzip2', `${UNPACK}. If it comes from R, ${FROM_R}`],
  [/^\xfd7zXZ\0/, 'compressed with xz', `${UNPACK}. If it comes from R, ${FROM_R}`],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', UNPACK],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7-Zip archive', UNPACK],
  [/^Rar!\x1a\x07/, 'a RAR archive', UNPACK],
  [/^PAR1[\0-\x1f]/, 'a Parquet file', AS_CSV],
  [/^(?:ARROW1|FEA1)\0/, 'an Arrow or Feather file', AS_CSV],
  [/^SQLite format 3\0/, 'an SQLite database', AS_CSV],
  [/^\$FL[23]@/, 'an SPSS file', AS_CSV],
  [/^<stata_dta>/, 'a Stata file', AS_CSV],
  [/^CDF[\x01\x02\x05]/, 'a classic netCDF file', 'save it as netCDF-4, which is HDF5'],
  [/^\x0e\x03\x13\x01/, 'an HDF4 file', 'convert it to HDF5'],
  [/^Octave-1-[LB]/, "in Octave's own binary format", 'save it again with save -v7'],
  [/^CPY(?:A|UA) \d/, 'an Origin project', 'export its worksheet as CSV'],
  [/^TDSm[^]\0/, 'a LabVIEW TDMS file', AS_CSV],
  [/^QISKIT[\x01-\x1f]/, 'a QPY file of Qiskit circuits', 'save their counts as JSON'],
  [/^%PDF-\d/, 'a PDF document', 'paste the numbers as text'],
  [/^(?:\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*)/, 'a picture', 'save the outcomes as an array'],
];
/* eslint-enable no-control-regex */

/** Says what the file is and what to do about it, if it is of a kind that is known and not read. */
export function whyUnreadable(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 262));
  const [, kind, remedy] = SIGNATURES.find(([signature]) => signature.test(head)) ?? [];
  return kind && `this is ${kind}; ${remedy}`;
}
