import { testFaults } from "./suite.ts";

testFaults("stream");
