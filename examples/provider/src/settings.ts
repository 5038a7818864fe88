export interface Settings {
  port: number;
  /** The provider's origin, as browsers see it. */
  issuer: string;
  /** The origin of the one client. */
  shopOrigin: string;
  /** The password of both demo accounts. */
  demoPassword: string;
  /** Turns on the login for tests. Never set it in production. */
  testLoginSecret?: string;
}

const MIN_SECRET_LENGTH = 32;

/** There are no defaults, so that nothing meant for a demo reaches production by oversight. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const required = (name: string) => {
    const value = env[name];
    if (!value) throw new Error(`Set the environment variable ${name}. See local.env.`);
    return value;
  };
  const origin = (name: string) => {
    const { origin = '' } = URL.parse(required(name)) ?? {};
    if (/^(https:|http:\/\/(([\w-]+\.)*localhost|127\.0\.0\.1)(:\d+)?$)/.test(origin)) return origin;
    throw new Error(`${name} must be an https origin, or an http one on localhost or 127.0.0.1.`);
  };
  const testLoginSecret = env.TEST_LOGIN_SECRET || undefined;
  if (testLoginSecret && testLoginSecret.length < MIN_SECRET_LENGTH)
    throw new Error(`TEST_LOGIN_SECRET must have at least ${MIN_SECRET_LENGTH} characters.`);
  return {
    port: Number(required('PORT')),
    issuer: origin('ISSUER'),
    shopOrigin: origin('SHOP_ORIGIN'),
    demoPassword: required('DEMO_PASSWORD'),
    testLoginSecret,
  };
}
