(function () {
  var size = 100000, result = 0, head = [0, null], tail = head;
  for (var n = 2000000; n > 0; n--) {
    tail = tail[1] = [n, null];
    if (size > 0) size--; else { head = head[1]; result += head[0]; }
  }
  return result;
})();
