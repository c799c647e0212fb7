// Unpacks the page's modules and starts the last of them. Nothing is fetched.
(async () => {
  const bytesOf = base64 => Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
  const inflate = base64 => new Response(
      new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream('deflate')));
  const read = id => JSON.parse(document.getElementById(id).textContent);

  function complain(message) {
    const trouble = document.getElementById('trouble');
    trouble.textContent = message;
    trouble.hidden = false;
    document.getElementById('viewer').hidden = true;
    document.body.ariaBusy = 'false';
  }

  const context = document.getElementById('canvas').getContext('webgl2', {antialias: true});
  if (!context) {
    complain(
        'This page needs WebGL 2, which this browser lacks or has turned off. ' +
        'Turn on its hardware acceleration, or open the file in another browser.');
    return;
  }
  try {
    const urls = new Map();
    const link = (statement, name) => {
      const url = urls.get(name === 'three' ? 'three.module.min.js' : name);
      return url ? `from '${url}'` : statement;
    };
    for (const [name, packed] of Object.entries(read('modules'))) {
      const source = await inflate(packed).text();
      const linked = source.replace(/from\s*["'](?:\.\/)?([\w.]+)["']/g, link);
      urls.set(name, URL.createObjectURL(new Blob([linked], {type: 'text/javascript'})));
    }
    const main = await import(urls.get('main.js'));
    await main.start(read('content'), context, {bytesOf, inflate});
  } catch (error) {
    complain(`This page could not start (${error.message}). Open it in a current browser.`);
    throw error;
  }
})();
