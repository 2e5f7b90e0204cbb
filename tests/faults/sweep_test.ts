import { testFaults } from "./suite.ts";

testFaults("sweep");
