import { testFaults } from "./suite.ts";

testFaults("tally");
