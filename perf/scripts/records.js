// Makes records, sends them through JSON, then groups, sorts and searches them.
var seed = 1;
function randomBelow(limit) {
    seed = seed * 16807 % 2147483647;
    return seed % limit;
}

var digest = 0;
for (var round = 0; round < 20; round++) {
    var records = [];
    for (var id = 0; id < 2000; id++)
        records.push({id: id, name: "n" + randomBelow(500).toString(36), marks: [randomBelow(99), id]});
    var groups = {};
    JSON.parse(JSON.stringify(records)).forEach(function (record) {
        groups[record.name] = (groups[record.name] || 0) + record.marks[0];
    });
    var names = Object.keys(groups).sort(function (one, other) {
        return groups[one] - groups[other] || one.localeCompare(other);
    });
    digest = (digest * 31 + names.join(" ").replace(/n[0-9]+\b/g, "").indexOf("na")) % 1000003;
}
digest;
