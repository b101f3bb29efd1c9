/** A throwaway certificate authority and a server certificate (RFC 5280), signed by node:crypto. */
import { createHash, generateKeyPairSync, randomBytes, sign, X509Certificate, type KeyObject } from 'node:crypto';
import { isIP, isIPv6 } from 'node:net';

const DAY = 86_400_000;

function der(tag: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const bytes = (...values: number[]): Buffer => Buffer.from(values);
const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const oid = (hex: string): Buffer => der(0x06, Buffer.from(hex, 'hex'));
const TRUE = der(0x01, bytes(0xff));

const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const COMMON_NAME = oid('550403');
const SERVER_AUTHENTICATION = oid('2b06010505070301');
const EXTENSIONS = {
  subjectKeyId: '551d0e',
  keyUsage: '551d0f',
  subjectAltName: '551d11',
  basicConstraints: '551d13',
  authorityKeyId: '551d23',
  extendedKeyUsage: '551d25',
};

function extension(name: keyof typeof EXTENSIONS, value: Buffer): Buffer {
  const critical = name === 'keyUsage' || name === 'basicConstraints' ? [TRUE] : [];
  return sequence(oid(EXTENSIONS[name]), ...critical, der(0x04, value));
}

function time(milliseconds: number): Buffer {
  const digits = `${new Date(milliseconds).toISOString().replace(/\D/g, '').slice(0, 14)}Z`;
  return digits < '2050' ? der(0x17, Buffer.from(digits.slice(2))) : der(0x18, Buffer.from(digits));
}

/** An address is listed as a DNS name too, because on Java 16 and later, JavaMail's identity check reads no others. */
function alternativeNames(host: string): Buffer[] {
  return [...(isIP(host) ? [ipAddress(host)] : []), ...(isIPv6(host) ? [] : [der(0x82, Buffer.from(host))])];
}

function ipAddress(host: string): Buffer {
  if (!isIPv6(host)) return der(0x87, bytes(...host.split('.').map(Number)));
  const [before = [], after = []] = new URL(`smtp://[${host}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill('0'), ...after];
  return der(0x87, Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex'));
}

interface Party {
  name: Buffer;
  keyId: Buffer;
  publicKey: Buffer;
  privateKey: KeyObject;
}

function party(name: string): Party {
  const pair = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const publicKey = pair.publicKey.export({ type: 'spki', format: 'der' });
  return {
    name: sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, Buffer.from(name))))),
    keyId: createHash('sha256').update(publicKey).digest().subarray(0, 20),
    publicKey,
    privateKey: pair.privateKey,
  };
}

function issue(subject: Party, issuer: Party, extensions: Buffer[]): string {
  const keyIds = [
    extension('subjectKeyId', der(0x04, subject.keyId)),
    extension('authorityKeyId', sequence(der(0x80, issuer.keyId))),
  ];
  const body = sequence(
    der(0xa0, der(0x02, bytes(2))),
    der(0x02, bytes(1), randomBytes(15)),
    ECDSA_WITH_SHA256,
    issuer.name,
    sequence(time(Date.now() - DAY), time(Date.now() + 30 * DAY)),
    subject.name,
    subject.publicKey,
    der(0xa3, sequence(...keyIds, ...extensions)),
  );
  const signature = der(0x03, bytes(0), sign('sha256', body, issuer.privateKey));
  return new X509Certificate(sequence(body, ECDSA_WITH_SHA256, signature)).toString();
}

/** All is in PEM. Its key is never written down, and is gone with the process. */
export interface Authority {
  ca: string;
  certify(hosts: string[]): { cert: string; key: string };
}

export function makeAuthority(): Authority {
  const authority = party(`playwright-stages test CA ${randomBytes(4).toString('hex')}`);
  const signsCertificates = der(0x03, bytes(1, 0b0000_0110));
  const signsData = der(0x03, bytes(7, 0b1000_0000));
  return {
    ca: issue(authority, authority, [
      extension('basicConstraints', sequence(TRUE)),
      extension('keyUsage', signsCertificates),
    ]),
    certify(hosts) {
      const server = party('playwright-stages server');
      const cert = issue(server, authority, [
        extension('basicConstraints', sequence()),
        extension('keyUsage', signsData),
        extension('extendedKeyUsage', sequence(SERVER_AUTHENTICATION)),
        extension('subjectAltName', sequence(...[...new Set(hosts)].flatMap(alternativeNames))),
      ]);
      return { cert, key: String(server.privateKey.export({ type: 'pkcs8', format: 'pem' })) };
    },
  };
}

/** The authority is thrown away, so whoever trusts `ca` trusts this one server and no other. */
export function makeCertificate(hosts: string[]): { ca: string; cert: string; key: string } {
  const { ca, certify } = makeAuthority();
  return { ca, ...certify(hosts) };
}
