(function () {
  var result = 0;
  for (var n = 0; n < 10000; n++) {
    var list = null;
    for (var i = 1000; i > 0; i--) list = [i, list];
    for (; list; list = list[1]) result += list[0];
  }
  return result;
})();
