(function () {
  var result = 0, list = null, i;
  for (i = 500000; i > 0; i--) list = [i, list];
  for (i = 5000000; i > 0; i--) {
    var a = [i, i], b = [a, a];
    result += b[1][0];
  }
  for (; list; list = list[1]) result += list[0];
  return result;
})();
