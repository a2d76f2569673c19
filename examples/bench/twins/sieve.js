(function () {
  var size = 1000000, result = 0;
  for (var n = 0; n < 20; n++) {
    var marks = new Array(size).fill(0);
    for (var i = 2; i < size; i++) {
      if (marks[i] === 0) {
        result++;
        for (var j = i * i; j < size; j += i) marks[j] = 1;
      }
    }
  }
  return result;
})();
