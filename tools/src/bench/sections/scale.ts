import { scalingJobs } from '../../testing/scale.js';
import { contender, type Row } from '../row.js';

/** A job at ten times its usual size, against ten jobs of the usual size. Quadratic work would give a ratio of 10. */
export const scaleRows: readonly Row[] = scalingJobs.map(({ what, size, prepare }) => ({
  section: 'scale',
  group: what,
  name: `${size.toLocaleString('en')} ${what}`,
  limit: 2,
  async prepare() {
    const [whole, tenth] = [prepare(size), prepare(size / 10)];
    const tenTimes = (): number => Array.from({ length: 10 }, tenth).reduce((sum, count) => sum + count);
    return { ours: contender('ours', whole), peers: [contender('10 × a tenth', tenTimes)], expected: size };
  },
}));
