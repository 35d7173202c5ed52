import { main } from './main.js';
import { processSurroundings } from './session/process.js';

main(process.argv.slice(2), processSurroundings()).then((status) => {
  process.exitCode = status;
});
