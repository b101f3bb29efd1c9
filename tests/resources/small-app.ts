/**
 * `app.cjs`, a server that notes each boot in `boots`. It answers with its pid, its variables and what `version.txt`
 * held at its boot, and has paths that make it misbehave.
 */
export const SMALL_APP = {
  'code/version.txt': 'one',
  'app.cjs': `
    const fs = require('fs');
    const { NAME = 'app', PORT, HOST = '127.0.0.1', DATABASE_URL, SMTP_PORT, TEST_PARALLEL_INDEX, GREETING, OWN_URL } = process.env;
    const version = fs.readFileSync('code/version.txt', 'utf8');
    if (version === 'broken') throw new Error('the code is broken');
    fs.appendFileSync('boots', NAME + '\\n');
    let deaf = false;
    require('http').createServer(({ url }, response) => {
      console.log('GET ' + url);
      if (deaf || url === '/wait') return;
      if (url === '/exit') process.exit(7);
      deaf = url === '/deaf';
      response.end(JSON.stringify({ pid: process.pid, version, DATABASE_URL, SMTP_PORT, TEST_PARALLEL_INDEX, GREETING, OWN_URL }), () => {
        while (url === '/spin');
      });
    }).listen(PORT, HOST, () => console.log('listening'));`,
};
