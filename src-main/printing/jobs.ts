import type { Jobs } from '../../src-shared/contract/jobs.ts';
import { reportOf } from '../../src-shared/runs/report.ts';
import { Pdf } from './pdf.ts';
import { reportHtml } from './report-html.ts';
import { reportPages } from './report-pages.ts';

export function printFigure({ title, page }: Jobs['printFigure']['input']): Promise<Uint8Array> {
  return new Pdf(title).write([page]);
}

export async function printReport({
  run,
  quantities,
  form,
}: Jobs['printReport']['input']): Promise<Uint8Array | string> {
  const [report, pdf] = [reportOf(run, quantities), new Pdf(run.name)];
  return form === 'html'
    ? reportHtml(report, pdf.measure)
    : pdf.write(reportPages(report, pdf.measure));
}
