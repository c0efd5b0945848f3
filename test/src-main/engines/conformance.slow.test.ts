import { describeConformance } from '../../support/conformance.ts';

describeConformance([2, 3, 4, 5, 6, 7]);
