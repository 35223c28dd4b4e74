import { render } from 'preact';
import { session } from './redfish/session.ts';
import { Login } from './shell/login.tsx';
import { Shell } from './shell/shell.tsx';

const App = () => (session.value ? <Shell key={session.value.token} /> : <Login />);

render(<App />, document.body);
