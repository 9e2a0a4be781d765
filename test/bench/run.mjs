// Runs the named benchmarks, or all, and prints a line for each. It needs Linux, for /proc.

import { availableParallelism, cpus } from "node:os";
import { bufrBenchmarks } from "./bufr.mjs";
import { clusterBenchmarks } from "./cluster.mjs";
import { intakeBenchmarks } from "./intake.mjs";
import { alone } from "./rig.mjs";
import { scaleBenchmarks } from "./scale.mjs";
import { speedBenchmarks } from "./speed.mjs";

const benchmarks = {
  ...speedBenchmarks,
  ...scaleBenchmarks,
  ...clusterBenchmarks,
  ...bufrBenchmarks,
  ...intakeBenchmarks,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`there is no benchmark "${unknown}"; choose from ${Object.keys(benchmarks).join(", ")}`);
  process.exit(2);
}

const rounded = (value) => (typeof value === "number" ? Number(value.toPrecision(3)) : value);

console.log(`Node.js ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of names) {
  const figures = Object.entries(await alone(benchmarks[name])).map(([key, value]) => `${key}=${rounded(value)}`);
  console.log(name.padEnd(9), figures.join("  "));
}
