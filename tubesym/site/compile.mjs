// node compile.mjs PYODIDE_FOLDER SOURCE.zip TARGET.zip: the same archive, with bytecode in place of Python source.

import { readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, source, target] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const python = await loadPyodide({ indexURL: folder + sep });
python.FS.writeFile("source.zip", readFileSync(source));
python.runPython(`
import importlib.util, marshal, warnings, zipfile

warnings.simplefilter("ignore")
HEADER = importlib.util.MAGIC_NUMBER + bytes(12)  # no time or size, since there is no source to compare with
with zipfile.ZipFile("source.zip") as source, zipfile.ZipFile("target.zip", "w") as target:
    for name in source.namelist():
        content = source.read(name)
        if name.endswith(".py"):
            level = 2 if name.startswith(("sympy/", "numpy/", "tubesym/")) else 0  # they need no docstrings
            code = compile(content, name, "exec", dont_inherit=True, optimize=level)
            name, content = name + "c", HEADER + marshal.dumps(code)
        target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
`);
writeFileSync(target, python.FS.readFile("target.zip"));
