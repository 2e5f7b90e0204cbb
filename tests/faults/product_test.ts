import { testFaults } from "./suite.ts";

testFaults("product");
