(function () {
  var n = 10000, a = 16807, m = 2147483647, seed = 42, result = 0, data = [], i;
  for (i = 0; i < n; i++) { seed = seed * a % m; data[i] = seed; }
  for (i = 1; i < n; i++) {
    var key = data[i], j = i;
    while (j > 0) {
      var prev = data[j - 1];
      if (prev <= key) break;
      data[j--] = prev;
    }
    data[j] = key;
  }
  for (i = 0; i < n; i++) result = (result * a + data[i]) % m;
  return result;
})();
