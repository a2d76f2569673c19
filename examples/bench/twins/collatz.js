(function () {
  var result = 0;
  for (var i = 300000; i > 0; i--) {
    var x = i;
    while (x > 1) {
      if (x % 2 === 1) { x = x * 3 + 1; result++; }
      x = x / 2;
      result++;
    }
  }
  return result;
})();
