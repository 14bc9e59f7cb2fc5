import fc from 'fast-check';

// Seeded, so that a run can be repeated. SEED and RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1685), numRuns: Number(process.env.RUNS ?? 100) });
