// Wine lacks a socket option that Node sets for keep-alive, and `fetch` would fail.
Reflect.get(process, 'binding')('tcp_wrap').TCP.prototype.setKeepAlive = () => 0;

// The tests take Playwright's variables away from the projects that they run.
process.env.PW_TEST_CONNECT_WS_ENDPOINT = process.env.STAGES_WINE_BROWSER;
