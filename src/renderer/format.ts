export * from '../solver/text/format.ts'
