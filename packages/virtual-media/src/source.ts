import { pathToFileURL } from 'node:url';
import { InvalidArgument } from '@pilotlight/interfaces/errors';

const MAX_URL_LENGTH = 4096;
const MAX_CREDENTIAL_LENGTH = 1024;

/** Where an image comes from. */
export interface Source {
  /** What clients are shown. Like `url`, it holds no credentials. */
  image: string;
  url: URL;
  /** The value of the Authorization header. */
  authorization?: string;
  verifyCertificate: boolean;
}

export interface InsertRequest {
  url: string;
  userName: string;
  password: string;
  verifyCertificate: boolean;
}

export function httpUrl(text: string, base?: URL): URL | undefined {
  if (text.length > MAX_URL_LENGTH || !URL.canParse(text, base?.href)) return undefined;
  const url = new URL(text, base);
  return url.protocol === 'http:' || url.protocol === 'https:' ? url : undefined;
}

export function withoutCredentials(url: URL): URL {
  return Object.assign(new URL(url), { username: '', password: '' });
}

/** Text that is not valid percent-encoding, or hides a NUL, is taken as it stands. */
function decoded(text: string): string {
  try {
    return text.includes('%00') ? text : decodeURIComponent(text);
  } catch {
    return text;
  }
}

function basicAuthorization(userName: string, password: string): string | undefined {
  if (userName === '' && password === '') return undefined;
  if (userName === '') throw InvalidArgument('A password needs a user name');
  if (userName.includes(':')) throw InvalidArgument('A user name cannot hold a colon');
  if (Math.max(userName.length, password.length) > MAX_CREDENTIAL_LENGTH) {
    throw InvalidArgument(`A user name or password is at most ${MAX_CREDENTIAL_LENGTH} characters`);
  }
  return `Basic ${Buffer.from(`${userName}:${password}`).toString('base64')}`;
}

/** No error quotes the URL, which may hold a password. */
export function remoteSource(request: InsertRequest): Source {
  const given = httpUrl(request.url);
  if (!given) {
    throw InvalidArgument(
      `The image must be an HTTP or HTTPS URL of at most ${MAX_URL_LENGTH} characters`,
    );
  }

  const url = withoutCredentials(given);
  const authorization =
    basicAuthorization(request.userName, request.password) ??
    basicAuthorization(decoded(given.username), decoded(given.password));

  // Ansible finds its medium by comparing text, so a plain URL is shown just as it was written.
  const isPlain = /^[!-~]+$/.test(request.url) && !request.url.includes('@');
  const image = isPlain ? request.url : url.href;
  return { image, url, authorization, verifyCertificate: request.verifyCertificate };
}

export function localSource(path: string, feed: string): Source {
  const url = httpUrl(feed);
  if (url?.hostname !== '127.0.0.1') throw InvalidArgument('The feed must be a URL on 127.0.0.1');
  if (!path.startsWith('/') || path.length > MAX_URL_LENGTH) {
    throw InvalidArgument(`The path must be absolute, and at most ${MAX_URL_LENGTH} characters`);
  }
  return { image: pathToFileURL(path).href, url: withoutCredentials(url), verifyCertificate: true };
}

export function imageName(image: string): string {
  if (!URL.canParse(image)) return '';
  const { pathname, host } = new URL(image);
  return decoded(pathname.split('/').findLast(Boolean) ?? host);
}
