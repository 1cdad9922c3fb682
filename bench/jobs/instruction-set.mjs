// The instruction set that the engine picks in this environment.
import { evaluateSync } from 'fast-multipole';

export default function instructionSet() {
  return evaluateSync({ kernel: 'log', dim: 1, sources: [0, 1], charges: [1, 1] }).info.isa;
}
