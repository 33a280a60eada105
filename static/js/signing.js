// The user has already pressed "Sign" and signed in for it, so their form goes on by itself.
const signing = document.getElementById("signing");
signing.querySelector("button").disabled = true;
signing.submit();
