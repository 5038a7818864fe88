import { fileURLToPath } from 'node:url';
import express, { type ErrorRequestHandler, type Express } from 'express';
import helmet from 'helmet';
import { errors } from 'oidc-provider';
import { fedcmRoutes } from './fedcm.ts';
import { loginRoutes } from './login.ts';
import { messagePage } from './pages.ts';
import { createProvider } from './provider.ts';
import type { Settings } from './settings.ts';
import { testLoginRoutes } from './test-login.ts';

/** What the browser fetches for another site without CORS. helmet's default, `same-origin`, would block these. */
const FETCHED_FOR_SITES = [
  '/.well-known/web-identity',
  '/fedcm/config.json',
  '/fedcm/accounts',
  '/fedcm/client-metadata',
  '/images',
];

/** Express's own error page would show a stack trace. */
const showError: ErrorRequestHandler = (error, _req, res, _next) => {
  if (error instanceof errors.SessionNotFound)
    return res.status(401).send(messagePage('This login has expired, or your browser keeps no cookies.'));
  if (error.expose) return res.status(error.status).send(messagePage('The request is not valid.'));
  console.error(error);
  res.status(500).send(messagePage('Something went wrong.'));
};

export function createApp(settings: Settings): Express {
  const provider = createProvider(settings);
  const app = express();

  // The redirect sign-in needs this exception: `form-action 'self'` stops a form's redirect back to the client.
  app.use(helmet({ contentSecurityPolicy: { directives: { formAction: null } } }));
  app.use(FETCHED_FOR_SITES, helmet.crossOriginResourcePolicy({ policy: 'cross-origin' }));
  app.use(express.static(fileURLToPath(new URL('../public', import.meta.url))));
  app.use((_req, res, next) => {
    res.set('Cache-Control', 'no-store');
    next();
  });

  app.use(fedcmRoutes(provider));
  if (settings.testLoginSecret) app.use(testLoginRoutes(provider, settings.testLoginSecret));
  app.use(loginRoutes(provider, settings));
  app.use(provider.callback());
  return app.use(showError);
}
