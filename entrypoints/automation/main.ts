import { createPageDriver } from '../../components/automation/page-driver.ts';

Object.assign(globalThis, { fedcm: createPageDriver() });
