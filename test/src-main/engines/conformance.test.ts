import { describeConformance } from '../../support/conformance.ts';

describeConformance([1]);
