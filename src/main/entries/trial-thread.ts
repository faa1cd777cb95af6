// Solves one trial after another for `helmholtz verify`.
import { parentPort } from 'node:worker_threads'
import { faultOf } from '../faults.ts'
import type { TrialRequest } from '../verify/trial-runner.ts'
import { solveTrial } from '../verify/trial.ts'

parentPort!.on('message', ({ trial, threads }: TrialRequest) =>
  solveTrial(trial, threads).then(
    (measurement) => parentPort!.postMessage({ type: 'measurement', measurement }, []),
    (error: unknown) => parentPort!.postMessage({ type: 'fault', fault: faultOf(error) }, []),
  ),
)
