import { createApp } from './app.ts';
import { readSettings } from './settings.ts';

const settings = readSettings(process.env);

createApp(settings).listen(settings.port, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`The provider is at ${settings.issuer}`);
});
