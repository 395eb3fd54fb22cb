// npm runs scripts in the project's folder, but a file named on the command line is relative to the caller's.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/canyon.mjs');
