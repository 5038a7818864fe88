// Builds the extension for both browsers, and the kit.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';

function run(command) {
  try {
    execSync(command, { encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    console.error(`${command} failed:\n${error.stdout}${error.stderr}`);
    process.exit(1);
  }
}

run('wxt build --browser chrome');
run('wxt build --browser firefox');
rmSync('dist', { recursive: true, force: true });
run('tsc --project tsconfig.kit.json');
chmodSync('dist/kit/cli/main.js', 0o755);
// Not on stdout, where `npm pack` prints the name of its tarball.
console.error('Built .output/chrome-mv3, .output/firefox-mv3 and dist.');
