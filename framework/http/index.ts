/** Fakes of the HTTP services that an application calls. */
import '../playwright/one-copy.js';

export { httpService } from './http-service.js';
export { expect } from './matchers.js';
export type { HttpServiceOptions } from './options.js';
export type { CallCriteria, CallWait, HttpCall, HttpEndpoint, HttpReply, HttpService, HttpStub } from './types.js';
