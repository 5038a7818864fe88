export { type Demo, startDemo } from '../demo/demo.ts';
export type { Incoming, Outgoing } from './http.ts';
export type { AssertionRequest, Behaviour, TestAccount } from './state.ts';
export { type RecordedRequest, startTestIdp, type TestIdp } from './test-idp.ts';
