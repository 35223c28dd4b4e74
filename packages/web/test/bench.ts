import { ACCOUNTS_PATH, Accounts, AuthenticationFailed, ROLES } from '@pilotlight/interfaces/users';
import { Rig } from '@pilotlight/testing';
import program from '../src/index.ts';
import { basic, Client } from './client.ts';

export const PASSWORD = 'pass:wörd';

/** The service on a rig, with a stand-in account store that has a user named after each role. */
export async function startBench(args = []) {
  const rig = await Rig.start();
  const audited = [];
  let accounts;

  await rig.peer('test.Accounts', (bus) => {
    accounts = bus.serve(ACCOUNTS_PATH, Accounts, {
      methods: {
        Authenticate({ name, password }) {
          if (ROLES.includes(name) && password === PASSWORD) return name;
          throw AuthenticationFailed('No');
        },
        Audit: (entry) => void audited.push(entry),
      },
    });
  });

  const service = await rig.run(program, ['--port=0', ...args]);
  const nobody = new Client(`https://127.0.0.1:${service.port}`);
  const as = (role) => nobody.with(basic(role, PASSWORD));

  return {
    rig,
    service,
    audited,
    nobody,
    reader: as('ReadOnly'),
    operator: as('Operator'),
    admin: as('Administrator'),
    revoke: (name) => accounts.emit('Revoked', { name }),
    async session(role = 'Administrator') {
      const { body } = await nobody.post('/login', { data: [role, PASSWORD] });
      return nobody.with({ 'x-auth-token': body.token });
    },
  };
}
