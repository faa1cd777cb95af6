// Carries out one trial after another for `helmholtz verify`.
import { parentPort } from 'node:worker_threads'
import { faultOf } from '../faults.ts'
import type { TrialRequest } from './laboratory.ts'
import { carryOut } from './trial.ts'

parentPort!.on('message', ({ trial, threads }: TrialRequest) =>
  carryOut(trial, threads).then(
    (measurement) => parentPort!.postMessage({ type: 'measurement', measurement }, []),
    (error: unknown) => parentPort!.postMessage({ type: 'fault', fault: faultOf(error) }, []),
  ),
)
