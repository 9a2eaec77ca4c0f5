import "./level.js";
