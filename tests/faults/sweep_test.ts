import { VARIANTS } from "./stages.ts";
import { testFaults, testOvertaking } from "./suite.ts";

testFaults("sweep");
testOvertaking("sweep that discards", VARIANTS["sweep that discards"]);
