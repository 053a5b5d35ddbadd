import { call, type Expr, literal, type Method, type TypeName } from '../code.js';
import { Namespace, PROGRAM_MEMBERS } from '../names.js';

export interface PortCall {
  name: string;
  doc: string;
  returns: TypeName;
  /** A parameter with a list of values takes any count of them. */
  arguments: { name: string; type: TypeName; value: Expr | string | Expr[] }[];
}

/** The interface through which a program does its I/O and calls. It has just the methods that the program uses. */
export class Port {
  private readonly bySignature = new Map<string, Method>();
  private readonly names = new Namespace(PROGRAM_MEMBERS);

  get methods(): Method[] {
    return [...this.bySignature.values()];
  }

  call(port: Expr, { name, doc, returns, arguments: given }: PortCall): Expr {
    const parameters = given.map(({ value, ...parameter }) => ({
      ...parameter,
      isRest: Array.isArray(value),
    }));
    const signature = JSON.stringify([name, doc, returns, parameters]);
    if (!this.bySignature.has(signature))
      this.bySignature.set(signature, { name: this.names.take(name), doc: [doc], parameters, returns });
    return call(
      port,
      this.bySignature.get(signature)!.name,
      ...given.flatMap(({ value }) => (Array.isArray(value) ? value : [literal(value)])),
    );
  }
}
