// The container's health check: exits with 0 if the service beside it is ready. The image has no curl.
import http from 'node:http';
import https from 'node:https';

const { HOST, PORT, TLS_CERT_FILE } = process.env;
const host = !HOST || HOST === '0.0.0.0' || HOST === '::' ? '127.0.0.1' : HOST;

// The certificate names the public host, which this is not, and nothing secret is sent.
const options = { host, port: PORT || 8080, path: '/readyz', rejectUnauthorized: false };
(TLS_CERT_FILE ? https : http)
  .get(options, ({ statusCode }) => process.exit(statusCode === 200 ? 0 : 1))
  .on('error', ({ message }) => {
    console.error(message);
    process.exit(1);
  });
