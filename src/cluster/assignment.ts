// Decides which node should run which job. Every node works it out from the same list of members, and so comes to the same answer.

/** A job's name starts with its kind, such as "out". Each kind is spread evenly over the nodes, whatever the others do. */
const kindOf = (job: string): string => job.split(" ")[0] ?? "";

/** `offers` holds the jobs that each running node could run. A job moves only if that makes the spread more even. */
export function assignJobs(
  offers: ReadonlyMap<string, readonly string[]>,
  leases: ReadonlyMap<string, string>,
): Map<string, string> {
  const candidates = new Map<string, string[]>();
  for (const node of [...offers.keys()].sort()) {
    for (const job of offers.get(node) ?? []) candidates.set(job, [...(candidates.get(job) ?? []), node]);
  }
  const owners = new Map<string, string>();
  const loads = new Map<string, number>();
  const load = (job: string, node: string): number => loads.get(`${kindOf(job)} ${node}`) ?? 0;
  const count = (job: string, node: string, change: number): unknown =>
    loads.set(`${kindOf(job)} ${node}`, load(job, node) + change);
  const idlest = (job: string): string =>
    (candidates.get(job) ?? []).reduce((best, node) => (load(job, node) < load(job, best) ? node : best));
  const place = (job: string, node: string): void => {
    const former = owners.get(job);
    if (former !== undefined) count(job, former, -1);
    owners.set(job, node);
    count(job, node, 1);
  };

  const jobs = [...candidates.keys()].sort();
  for (const job of jobs) {
    const holder = leases.get(job);
    if (holder !== undefined && candidates.get(job)?.includes(holder)) place(job, holder);
  }
  for (const job of jobs) if (!owners.has(job)) place(job, idlest(job));
  for (const job of jobs) if (load(job, owners.get(job) ?? "") > load(job, idlest(job)) + 1) place(job, idlest(job));
  return owners;
}
