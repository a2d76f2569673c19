(function () {
  var size = 50000, seed = 1, result = 0, table = [];
  for (var v = size; v > 0; v--) table.push([v, v, v]);
  for (var n = 2000000; n > 0; n--) {
    seed = seed * 48271 % 2147483647;
    var i = seed % size;
    result += table[i][1];
    table[i] = [n, n, n];
  }
  return result;
})();
