// Runs the petstore, or stipule mock, on a free port.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

export interface Server {
  origin: string;
  stop(): void;
}

export const startPetstore = (...flags: string[]) => start('out/petstore', ['-addr', '127.0.0.1:0', ...flags], 'stdout');

export const startMock = (document: string, ...flags: string[]) => start('out/stipule', ['mock', '--addr', '127.0.0.1:0', ...flags, document], 'stderr');

/** Resolves once the program has said where it listens. */
function start(program: string, flags: string[], greeting: 'stdout' | 'stderr'): Promise<Server> {
  const server = spawn(program, flags, { stdio: greeting === 'stdout' ? ['ignore', 'pipe', 'inherit'] : ['ignore', 'ignore', 'pipe'] });
  const said: string[] = [];
  return new Promise((resolve, reject) => {
    server.on('error', reject).on('close', () => reject(new Error(`${program} did not start: ${said.join('\n')}`)));
    createInterface({ input: server[greeting]! }).on('line', (line) => {
      said.push(line);
      const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (origin) {
        resolve({ origin, stop: () => server.kill() });
      }
    });
  });
}
