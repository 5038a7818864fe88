/** Between the background and its offscreen document. A port carries only JSON, so a body goes as base64. */
import type { Answer } from '../../protocol/responses.ts';
import type { TransportFault, WireRequest, WireResponse } from '../../protocol/wire.ts';

type PackedAnswer = TransportFault | (Omit<WireResponse, 'body'> & { body: string });

/** Without a request, it aborts the one that had this id. */
export interface ToPartition {
  id: number;
  request?: WireRequest;
}

export interface FromPartition {
  id: number;
  answer: PackedAnswer;
}

/** A call takes only so many arguments. */
const CHUNK_BYTES = 8192;

export function pack(answer: Answer): PackedAnswer {
  if ('fault' in answer) return answer;
  let binary = '';
  for (let start = 0; start < answer.body.length; start += CHUNK_BYTES)
    binary += String.fromCharCode(...answer.body.subarray(start, start + CHUNK_BYTES));
  return { ...answer, body: btoa(binary) };
}

export function unpack(answer: PackedAnswer): Answer {
  if ('fault' in answer) return answer;
  const binary = atob(answer.body);
  return { ...answer, body: new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index)) };
}
