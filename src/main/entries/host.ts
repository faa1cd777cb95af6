// A child process. Its work runs on a thread, so that this one is free to notice the parent's death at once.
import { Worker } from 'node:worker_threads'
import { faultOf } from '../faults.ts'
import { killTree } from '../processes/kill-tree.ts'

const die = (): void => killTree(process.pid)
const tellParent = (message: unknown): unknown => process.send!(message, (error) => error && die())

process.on('disconnect', die)
if (!process.connected) die()

const thread = new Worker(process.argv[2])
thread.on('message', tellParent)
thread.on('error', (error) => tellParent({ type: 'fault', fault: faultOf(error) }))
thread.on('exit', (code) => tellParent({ type: 'fault', fault: faultOf(`The thread ended early, with code ${code}.`) }))
process.on('message', (message) => thread.postMessage(message, []))
