export { type Demo, startDemo } from '../demo/demo.ts';
export type { Algorithm, AssertionRequest, Behaviour, TestAccount, TokenFault } from './behaviour.ts';
export type { Incoming, Outgoing } from './http.ts';
export { type RecordedRequest, startTestIdp, type TestIdp } from './test-idp.ts';
