(function () {
  var leaves = 65536, result = 0, work = [];
  for (var n = 0; n < 100; n++) {
    for (var k = 0; k < leaves; k++) work[k] = [null, null];
    for (var width = leaves / 2; width >= 1; width /= 2) {
      for (var i = 0, j = 0; i < width; i++, j += 2) work[i] = [work[j], work[j + 1]];
    }
    for (var top = 1; top > 0;) {
      var node = work[--top], left = node[0];
      result++;
      if (left) { work[top++] = left; work[top++] = node[1]; }
    }
  }
  return result;
})();
