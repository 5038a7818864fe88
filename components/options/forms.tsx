/** Text fields that show their own errors. */
import { type ComponentProps, type SyntheticEvent, useEffect, useId, useRef, useState } from 'react';
import { type FieldErrors, type Parsers, readFields } from './read-fields.ts';

/** Without a `label`, it needs an `aria-label`. */
export function TextField({ label, error, ...input }: { label?: string; error?: string } & ComponentProps<'input'>) {
  const id = useId();
  const message = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (error) message.current?.scrollIntoView({ block: 'nearest' });
  }, [error]);
  return (
    <div className="field">
      {label && <label htmlFor={id}>{label}</label>}
      <input
        id={id}
        spellCheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        {...input}
      />
      {error && (
        <p ref={message} id={`${id}-error`} className="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

/** For a form whose inputs hold their own text. `submit` is called only if every field could be read. */
export function useForm<Name extends string>(
  parsers: Parsers<Name>,
  submit: (values: Record<Name, string>, form: HTMLFormElement) => unknown,
) {
  const [errors, setErrors] = useState<FieldErrors<Name>>({});
  function onSubmit(event: SyntheticEvent<HTMLFormElement>) {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    const read = readFields(parsers, (name) => String(data.get(name)));
    setErrors(read.errors);
    if (read.values) submit(read.values, event.currentTarget);
  }
  return { onSubmit, field: (name: Name) => ({ name, error: errors[name], required: true }) };
}
