/** The worker's entry point: one job at a time. */
import { checkOptions } from "../api/check-options.js";
import { check } from "../language/check.js";
import { answerQuery, type Query } from "../language/queries.js";
import { replyTo } from "../language/runner.js";
import { dataSource } from "./data-paths.js";
import type { CheckJob, Job } from "./jobs.js";
import { traced } from "./read-workspace.js";
import { optionsOf } from "./settings.js";

async function work(job: Job | CheckJob | Query, notify: (notice: unknown) => void): Promise<unknown> {
  if ("query" in job) return answerQuery(job);
  // Only a worker that needs the compiler and the solver loads them.
  if ("task" in job) return (await import("./run-job.js")).runJob(job, notify);
  const [model, ...data] = job.check.files;
  const options = optionsOf(job.check);
  checkOptions({ ...options });
  return check(model.bytes, options, dataSource(data), (findings) => {
    notify(findings);
    // Their causes may take longer to find than the errors themselves.
    const errors = findings.problems.filter(({ severity }) => severity === "error");
    const problems = traced(job.check, errors);
    if (problems !== errors) notify({ ...findings, problems });
  });
}

addEventListener(
  "message",
  ({ data }) =>
    void replyTo(
      (reply) => postMessage(reply),
      (notify) => work(data, notify),
    ),
);
