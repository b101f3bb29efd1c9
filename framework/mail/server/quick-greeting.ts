interface Greeter {
  connect?(...args: never[]): void;
  connections?: Iterable<object>;
}

/**
 * smtp-server greets each client after a fixed 100 ms, to catch spammers who talk too soon. This greets at once, and
 * makes the timer's own call do nothing. Where smtp-server is built differently it changes nothing, and the delay stays.
 */
export function greetAtOnce(server: Greeter): void {
  const connect = server.connect?.bind(server);
  if (!connect) return;
  server.connect = (...args) => {
    connect(...args);
    const connection: { _ready?: unknown; connectionReady?: unknown } | undefined = [...(server.connections ?? [])].at(
      -1,
    );
    const greet = connection?.connectionReady;
    if (connection?._ready !== false || typeof greet !== 'function') return;
    connection.connectionReady = () => undefined;
    greet.call(connection);
  };
}
