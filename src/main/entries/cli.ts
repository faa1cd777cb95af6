// The command line. Each command loads its own code when it is called, so that the others cost nothing.
import { existsSync } from 'node:fs'
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import { nearestName } from '../../solver/text/nearest.ts'
import { parseShard, type Shard } from '../cluster/shard.ts'
import { faultOf } from '../faults.ts'
import { defaultDatabase, version } from '../installation.ts'
import { EXPORT_FORMATS, MAX_THREADS } from '../protocol/requests.ts'
import { EXIT, reportFault } from '../terminal/terminal.ts'

const numberThat = (isValid: (value: number) => boolean, expected: string) => (text: string) => {
  if (text.trim() === '' || !isValid(Number(text))) throw new InvalidArgumentError(`It must be ${expected}.`)
  return Number(text)
}
const whole = (min: number, max = Infinity) =>
  numberThat(
    (value) => Number.isSafeInteger(value) && value >= min && value <= max,
    `a whole number ${max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`}`,
  )

const positive = numberThat((x) => x > 0 && x < Infinity, 'above 0')

function shard(text: string): Shard {
  const parsed = parseShard(text)
  if (!parsed) throw new InvalidArgumentError('It must be i/n, with i from 1 to n, such as 2/8.')
  return parsed
}

const threads = (): Option =>
  new Option('--threads <n>', 'threads to solve on (default: one a core)').argParser(whole(1, MAX_THREADS))
const output = (): Option => new Option('--output <file.vtu>', 'write the last field for ParaView')
const port = (): Option =>
  new Option('--port <n>', 'port to serve on (default: any that is free)').argParser(whole(0, 65535))
const result = (): Option =>
  new Option('--result <n>', 'which frequency, from 0 (default: the last)').argParser(whole(0))

/** Calls a command with its arguments, then all its options in one object. It may give an exit status. */
const lazily =
  (load: () => Promise<(...args: never[]) => Promise<number | void> | void>) =>
  async (...given: unknown[]): Promise<void> => {
    const options = (given.at(-1) as Command).optsWithGlobals()
    const args = [...given.slice(0, -2), { ...options, db: options.db || defaultDatabase() }]
    process.exitCode = (await (await load())(...(args as never[]))) ?? EXIT.done
  }

const program = new Command('helmholtz')
  .description('Solves the Helmholtz equation in 2D and 3D. With no command, opens the workbench.')
  .usage('[options] [file]\n       helmholtz [options] <command>')
  .version(version())
  .option('--db <file>', 'database of saved runs (default: in your data folder)')
  .option('--json', 'print one JSON value on standard output')
  .configureHelp({ showGlobalOptions: true })
  .helpCommand(true)
  .exitOverride()

program
  .command('serve')
  .description('serve the workbench on 127.0.0.1, for a browser')
  .argument('[file]', 'a case or a mesh to open')
  .addOption(port())
  .action(lazily(async () => (await import('../cli/serve.ts')).serve))

program
  .command('solve')
  .description('solve a case and save the run')
  .argument('<case>', 'a case file, in YAML or JSON')
  .addOption(threads())
  .addOption(output())
  .option('--no-save', 'leave the database alone')
  .addOption(
    new Option('--shard <i/n>', 'solve every nth frequency from the ith, into a piece for "merge"')
      .argParser(shard)
      .conflicts(['output', 'save']),
  )
  .option('--piece <file.hwpiece>', "the shard's file (default: CASE.I-of-N.hwpiece)")
  .action(lazily(async () => (await import('../cli/solve.ts')).solve))

program
  .command('merge')
  .description('save the pieces from "solve --shard" as one run')
  .argument('<piece...>')
  .action(lazily(async () => (await import('../cli/shards.ts')).merge))

program
  .command('submit')
  .description('solve a sweep as a Slurm job array, and save it as one run')
  .usage('[options] <case> [-- sbatch options]')
  .argument('<case>', 'a case file, or the folder of a submission to take up again')
  .argument('[sbatch...]', 'options for sbatch, such as --time=2:00:00 --mem=8G')
  .option('--tasks <n>', 'tasks to share the frequencies among (default: 16)', whole(1))
  .option('--threads <n>', "cores for each task (default: Slurm's)", whole(1, MAX_THREADS))
  .option('--retries <n>', 'how often a failed task is submitted again', whole(0), 2)
  .option('--folder <folder>', 'a folder that the nodes share (default: CASE.submission)')
  .option('--no-wait', 'submit and return; the same command gathers the run later')
  .option('--keep-folder', 'leave the pieces and logs when the run is saved')
  .action(lazily(async () => (await import('../cli/submit.ts')).submit))

program
  .command('mesh')
  .description('look at a mesh')
  .command('info')
  .description('read a mesh and describe it')
  .argument('<file>', 'a mesh, or a .geo, STEP, IGES or STL file to mesh')
  .option('--merge-nodes', 'join nodes that coincide')
  .option('--size <length>', "the largest cell when meshing a geometry, in the mesh's unit", positive)
  .addOption(
    new Option('--unit <unit>', 'the unit of the mesh (default: mm for STEP and IGES)').choices([
      'm',
      'cm',
      'mm',
      'in',
    ]),
  )
  .option('--curved', 'rebuild the smooth walls of a straight mesh')
  .option('--no-curved', 'take every cell as straight')
  .action(lazily(async () => (await import('../cli/mesh-info.ts')).meshInfo))

program
  .command('verify')
  .description("solve the paper's examples, and check the errors and rates against its tables")
  .option('--full', 'add the finest meshes and the large cases: many minutes, and up to 14 GiB')
  .option('--only <name...>', 'run only these studies, such as example-1')
  .addOption(threads())
  .action(lazily(async () => (await import('../verify/run-verify.ts')).runVerify))

const runs = program.command('runs').description('work with saved runs; the start of an id will do')

runs
  .command('list')
  .description('list the runs, newest first')
  .action(lazily(async () => (await import('../cli/runs.ts')).list))
runs
  .command('show')
  .description('show the figures of a run')
  .argument('<id>')
  .action(lazily(async () => (await import('../cli/runs.ts')).show))
runs
  .command('compare')
  .description('give the L² difference of two runs, and the settings that differ')
  .argument('<a>', 'an id, or ID:STEP for another step than the last')
  .argument('<b>', 'likewise')
  .addOption(result())
  .action(lazily(async () => (await import('../cli/runs.ts')).compare))
runs
  .command('continue')
  .description('go on from the last saved step, under the same limits or new ones')
  .argument('<id>')
  .option('--steps <n>', 'the most refinements, counting those already made', whole(0))
  .option('--tolerance <x>', 'the expected error to stop at', positive)
  .option('--max-unknowns <n>', 'the most unknowns', whole(1))
  .option(
    '--fraction <x>',
    'the share λ of the estimate to mark',
    numberThat((x) => x > 0 && x <= 1, 'in (0, 1]'),
  )
  .addOption(threads())
  .addOption(output())
  .action(lazily(async () => (await import('../cli/solve.ts')).continueRun))
runs
  .command('rename')
  .description('give a run another name')
  .argument('<id>')
  .argument('<name>')
  .action(lazily(async () => (await import('../cli/runs.ts')).rename))
runs
  .command('export')
  .description("write a run to a file, in the format of the file's extension")
  .argument('<id>')
  .argument('<file>')
  .option('--step <n>', 'which step, from 0 (default: the last)', whole(0))
  .addOption(result())
  .addHelpText(
    'after',
    ['\nFormats:', ...Object.entries(EXPORT_FORMATS).map(([name, what]) => `  .${name.padEnd(11)}${what}`)].join('\n'),
  )
  .action(lazily(async () => (await import('../cli/runs.ts')).exportTo))
runs
  .command('import')
  .description('add a run that was exported as .hwrun')
  .argument('<file>')
  .action(lazily(async () => (await import('../cli/runs.ts')).importFrom))
runs
  .command('delete')
  .description('delete runs for good, and free their space')
  .argument('<id...>')
  .action(lazily(async () => (await import('../cli/runs.ts')).remove))

// Last, or the commands above would inherit its leniency. A mistyped command arrives here as a file.
program
  .argument('[file]', 'a case or a mesh to open')
  .addOption(new Option('--fetch-electron', 'download Electron if it is missing').hideHelp())
  .allowExcessArguments()
  .hook('preAction', (_, command) => {
    const [file, extra] = program.args
    if (command !== program || file === undefined) return
    const meant = nearestName(
      file,
      program.commands.map((each) => each.name()),
    )
    if (!existsSync(file))
      program.error(`error: there is no command or file '${file}'${meant ? `\n(Did you mean ${meant}?)` : ''}`)
    if (extra !== undefined) program.error('error: the workbench opens one file at a time')
  })
  .action(lazily(async () => (await import('../cli/launch.ts')).launch))

// A reader that has seen enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput
  else process.exitCode = reportFault(faultOf(error))
})
