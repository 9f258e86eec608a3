// `npm start`: runs the arguments, or the demo if they name no command.
await import('./prepare.js');

// npm moves to the package's folder; paths in the arguments are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
const {main} = (await import('../dist/load.js')).default.load('./main.js');
await main(process.argv.slice(2), 'demo');
