(function () {
  var n = 11, cols = new Array(n).fill(0), depth = 1, result = 0;
  while (depth > 0) {
    var row = depth - 1, c = cols[row] + 1;
    if (c > n) { cols[row] = 0; depth--; continue; }
    cols[row] = c;
    var ok = true;
    for (var i = row - 1; i >= 0 && ok; i--) {
      var d = cols[i] - c, e = row - i;
      ok = d !== 0 && d * d !== e * e;
    }
    if (ok) { if (depth === n) result++; else depth++; }
  }
  return result;
})();
