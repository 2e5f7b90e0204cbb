import { VARIANTS } from "../faults/stages.ts";
import { testFaults } from "../faults/suite.ts";

for (const [name, job] of Object.entries(VARIANTS)) testFaults(name, job);
