// Wine lacks a socket option that Node sets for keep-alive, and `fetch` would fail.
Reflect.get(process, 'binding')('tcp_wrap').TCP.prototype.setKeepAlive = () => 0;
