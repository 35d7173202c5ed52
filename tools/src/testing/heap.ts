import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Returns how many bytes of heap stay in use after the rounds. The first tenth of them is a warm-up. */
export function heapGrowth(rounds: number, work: (round: number) => unknown): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heap = (): number => {
    collect();
    return process.memoryUsage().heapUsed;
  };
  for (let round = 0; round < rounds / 10; round++) work(-round - 1);
  const before = heap();
  for (let round = 0; round < rounds; round++) work(round);
  return heap() - before;
}
