const data = JSON.parse($("#data").textContent);
drawChart(data);
addEventListener("resize", () => drawChart(data));
startPlayer(data);
drawGraph(data);
