// Shows HTML with SVG in it, which st.html would drop. The server has escaped all users' text.
export default function ({ data, parentElement }) {
  parentElement.innerHTML = `<div class="opa">${data.html}</div>`;
}
