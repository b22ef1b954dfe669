const rows = JSON.parse(require("fs").readFileSync("rows.json", "utf8"));
let sum = 0;
for (let round = 0; round < 30; round++)
  for (const row of rows.map((each) => ({ ...each }))) sum += row.name.replace(/e+/g, "").length;
require("zlib").gzip(JSON.stringify(rows), (error, packed) => console.log(sum, packed.length));
