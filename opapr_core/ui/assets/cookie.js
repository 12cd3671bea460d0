// Keeps the analyst's ticket, so that a reload does not sign them out.
export default ({ data }) => {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${data.name}=${data.value}; Max-Age=${data.age}; Path=/; SameSite=Strict${secure}`;
}
