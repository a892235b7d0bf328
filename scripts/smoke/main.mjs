// Tries the built command as a user would, with nothing but Node, so that it runs on any platform. With --wine it
// tries the Windows build of Node under Wine.
await import(process.argv.includes('--wine') ? './wine.mjs' : './checks.mjs');
