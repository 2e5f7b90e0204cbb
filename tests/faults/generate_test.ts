import { testFaults } from "./suite.ts";

testFaults("generate");
