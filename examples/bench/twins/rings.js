(function () {
  var size = 50000, result = 0, head = [null, null], tail = head;
  for (var n = 1000000; n > 0; n--) {
    var node = [null, null];
    node[0] = [n, node];
    tail = tail[1] = node;
    if (size > 0) size--; else { head = head[1]; result += head[0][0]; }
  }
  return result;
})();
